openapi: 3.0.3
info: { title: Stock room, version: '1' }
paths:
  /products:
    get:
      parameters:
        - { name: q, in: query, schema: { type: string } }
        - { name: _page, in: query, schema: { type: integer } }
        - { name: _limit, in: query, schema: { type: integer } }
        - { name: _sort, in: query, schema: { type: string, enum: [id, name] } }
        - { name: _order, in: query, schema: { type: string, enum: [asc, desc] } }
      responses:
        200:
          description: One page
          headers:
            X-Total-Count: { schema: { type: integer } }
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Product' } }
    post:
      requestBody: { $ref: '#/components/requestBodies/Draft' }
      responses:
        201: { $ref: '#/components/responses/Product' }
        422: { $ref: '#/components/responses/Invalid' }
  /products/{id}:
    parameters: [$ref: '#/components/parameters/id']
    get:
      responses:
        200: { $ref: '#/components/responses/Product' }
        404: { description: No such product }
    patch:
      requestBody: { $ref: '#/components/requestBodies/Draft' }
      responses:
        200: { $ref: '#/components/responses/Product' }
        422: { $ref: '#/components/responses/Invalid' }
    delete:
      responses:
        200:
          description: Deleted
          content: { application/json: { schema: { type: object } } }
  /products/{id}/orders:
    parameters: [$ref: '#/components/parameters/id']
    get:
      responses:
        200:
          description: The product's orders
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Order' } }
  /products/{id}/manual:
    parameters: [$ref: '#/components/parameters/id']
    get:
      responses:
        200:
          description: The manual
          content: { application/pdf: { schema: { type: string, format: binary } } }
    put:
      requestBody:
        required: true
        content: { application/pdf: { schema: { type: string, format: binary } } }
      responses:
        204: { description: Stored }
components:
  parameters:
    id: { name: id, in: path, required: true, schema: { type: integer } }
  requestBodies:
    Draft:
      required: true
      content: { application/json: { schema: { $ref: '#/components/schemas/Draft' } } }
  responses:
    Product:
      description: A product
      content: { application/json: { schema: { $ref: '#/components/schemas/Product' } } }
    Invalid:
      description: What is wrong with each field
      content:
        application/json:
          schema:
            type: object
            required: [fields]
            properties:
              fields:
                type: object
                properties: { name: { type: string }, stock: { type: string } }
  schemas:
    Draft:
      type: object
      required: [name, stock]
      properties: { name: { type: string }, stock: { type: integer } }
    Product:
      type: object
      required: [id, name, stock]
      properties: { id: { type: integer }, name: { type: string }, stock: { type: integer } }
    Order:
      type: object
      required: [id, quantity]
      properties: { id: { type: integer }, quantity: { type: integer } }
