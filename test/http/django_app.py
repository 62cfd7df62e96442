"""Django REST Framework with a cookie session and CSRF protection.

It prints its port, then serves on loopback. Its database is in memory.
"""
import logging
from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

import django
from django.conf import settings

settings.configure(
    SECRET_KEY='only for this test',
    ALLOWED_HOSTS=['127.0.0.1'],
    ROOT_URLCONF=__name__,
    LOGIN_URL='/api-auth/login/',
    STATIC_URL='/static/',
    LOGGING_CONFIG=None,
    PASSWORD_HASHERS=['django.contrib.auth.hashers.MD5PasswordHasher'],
    DATABASES={'default': {'ENGINE': 'django.db.backends.sqlite3', 'NAME': 'file:db?mode=memory&cache=shared'}},
    INSTALLED_APPS=['django.contrib.auth', 'django.contrib.contenttypes', 'django.contrib.sessions', 'rest_framework'],
    TEMPLATES=[{'BACKEND': 'django.template.backends.django.DjangoTemplates', 'APP_DIRS': True}],
    MIDDLEWARE=[
        'django.contrib.sessions.middleware.SessionMiddleware',
        'django.middleware.common.CommonMiddleware',
        'django.middleware.csrf.CsrfViewMiddleware',
        'django.contrib.auth.middleware.AuthenticationMiddleware',
    ],
)
django.setup()

# These need the settings.
from django.contrib import auth
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.http import HttpResponse
from django.middleware.csrf import get_token
from django.urls import include, path
from rest_framework import permissions, routers, serializers, views, viewsets
from rest_framework.exceptions import ParseError
from rest_framework.response import Response


class Todo(models.Model):
    id = models.BigIntegerField(primary_key=True, default=1234567890123456789, editable=False)
    title = models.CharField(max_length=80)

    class Meta:
        app_label = 'todos'


class TodoSerializer(serializers.ModelSerializer):
    class Meta:
        model = Todo
        fields = ['id', 'title']


class Todos(viewsets.ModelViewSet):
    queryset = Todo.objects.all()
    serializer_class = TodoSerializer
    permission_classes = [permissions.IsAuthenticated]


class Session(views.APIView):
    def get(self, request):
        get_token(request)
        return Response({'name': request.user.username or None})

    def post(self, request):
        user = auth.authenticate(request, **request.data)
        if not user:
            raise ParseError('Wrong password')
        auth.login(request, user)
        return Response({'name': user.username})

    def delete(self, request):
        auth.logout(request)
        return Response(status=204)


router = routers.DefaultRouter()
router.register('todos', Todos)
urlpatterns = [
    path('session/', Session.as_view()),
    path('account/', login_required(lambda request: HttpResponse('Account'))),
    path('api-auth/', include('rest_framework.urls')),
    *router.urls,
]


class Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True


class Quiet(WSGIRequestHandler):
    def log_message(self, *_):
        pass


logging.disable(logging.WARNING)
call_command('migrate', verbosity=0)
with connection.schema_editor() as editor:
    editor.create_model(Todo)
User.objects.create_user('ada', password='weir')

server = Server(('127.0.0.1', 0), Quiet)
server.set_app(get_wsgi_application())
print(server.server_port, flush=True)
server.serve_forever()
