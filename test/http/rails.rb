# A Rails controller that serves both HTML and JSON. It prints its port, then serves on loopback.
require 'action_controller'
require 'rack/handler/webrick'

Mime::Type.register 'application/vnd.api+json', :jsonapi

class TodosController < ActionController::Base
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

app = ->(env) { TodosController.action(env['PATH_INFO'].delete('/')).call(env) }
options = { Host: '127.0.0.1', Port: 0, AccessLog: [], Logger: WEBrick::Log.new(File::NULL) }
Rack::Handler::WEBrick.run(app, **options) do |server|
  puts server.config[:Port]
  $stdout.flush
end
