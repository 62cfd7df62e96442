openapi: 3.1.0
info: { title: Users, version: '1' }
paths:
  /users:
    post:
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/User' } } }
      responses:
        '201': { $ref: '#/components/responses/User' }
        '422':
          description: Invalid fields
          content:
            application/json:
              schema:
                type: object
                required: [fields]
                properties: { fields: { type: object, additionalProperties: { type: string } } }
  /users/{id}:
    get:
      parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
      responses:
        '200': { $ref: '#/components/responses/User' }
components:
  schemas:
    User: { type: object, required: [name], properties: { name: { type: string } } }
  responses:
    User:
      description: A user
      content: { application/json: { schema: { $ref: '#/components/schemas/User' } } }
