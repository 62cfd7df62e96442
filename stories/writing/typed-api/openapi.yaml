# Its types come from: openapi-typescript openapi.yaml -o generated/schema.ts
openapi: 3.0.3
info: { title: River Watch, version: '1' }
paths:
  /stations/{id}/alerts:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      responses:
        200:
          description: The station's alerts
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Alert' } }
    post:
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Alert' }
      responses:
        204: { description: Added }
        422:
          description: What is wrong with each field
          content:
            application/json:
              schema:
                type: object
                properties: { name: { type: string }, level: { type: string } }
components:
  schemas:
    Alert:
      type: object
      required: [name, level]
      properties: { name: { type: string }, level: { type: number } }
