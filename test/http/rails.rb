# A Rails app with a cookie session, CSRF protection, and controllers that serve both HTML and JSON.
# It prints its port, then serves on loopback.
require 'action_controller'
require 'action_dispatch'
require 'rack/handler/webrick'

Mime::Type.register 'application/vnd.api+json', :jsonapi

ROUTES = ActionDispatch::Routing::RouteSet.new
ROUTES.draw do
  scope path: 'formats', controller: :formats do
    get :both
    get :jsonapi
    get :text
  end
  resource :session, only: %i[new show create destroy]
  resources :todos, only: %i[index create update destroy]
  get 'account', to: 'todos#account'
  post 'account', to: 'todos#account'
end

class ApplicationController < ActionController::Base
  include ROUTES.url_helpers
  protect_from_forgery with: :exception
  rescue_from(ActionController::InvalidAuthenticityToken) { head :forbidden }
  after_action { cookies[:csrftoken] = form_authenticity_token }
end

class FormatsController < ApplicationController
  def both
    respond_to do |format|
      format.html { render html: 'A page' }
      format.json { render json: { filter: params[:filter] } }
    end
  end

  def jsonapi
    respond_to { |format| format.jsonapi { render body: '{"data":[]}' } }
  end

  def text
    respond_to { |format| format.text { render plain: '42' } }
  end
end

class SessionsController < ApplicationController
  def new
    render html: 'Sign in'
  end

  def show
    render json: { name: session[:name] }
  end

  def create
    return render json: { error: 'Wrong password' }, status: 400 if params[:password] != 'weir'

    session[:name] = params[:username]
    redirect_to session_path, status: :see_other
  end

  def destroy
    reset_session
    head :no_content
  end
end

class TodosController < ApplicationController
  TODOS = {}
  before_action(except: :account) { head :unauthorized unless session[:name] }

  def index
    render json: TODOS.values
  end

  def create
    return render json: { title: ["can't be blank"] }, status: 422 if params[:title].blank?

    id = 1_234_567_890_123_456_789
    render json: (TODOS[id] = { id: id, title: params[:title] }), status: :created, location: todo_path(id)
  end

  def update
    render json: TODOS.fetch(params[:id].to_i).merge!(title: params[:title])
  end

  def destroy
    TODOS.delete(params[:id].to_i)
    head :no_content
  end

  # As a controller that was written for pages refuses a guest.
  def account
    redirect_to new_session_path
  end
end

app = Rack::Builder.app do
  use Rack::ContentLength
  use ActionDispatch::Cookies
  use ActionDispatch::Session::CacheStore, cache: ActiveSupport::Cache::MemoryStore.new, key: '_session'
  run ROUTES
end
options = { Host: '127.0.0.1', Port: 0, AccessLog: [], Logger: WEBrick::Log.new(File::NULL) }
Rack::Handler::WEBrick.run(app, **options) do |server|
  puts server.config[:Port]
  $stdout.flush
end
