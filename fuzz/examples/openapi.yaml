openapi: 3.0.3
paths:
  /pets:
    post:
      operationId: createPet
      requestBody:
        content:
          application/json:
            schema: { type: array, items: { $ref: "#/components/schemas/Pet" } }
components:
  schemas:
    Pet:
      discriminator: { propertyName: kind }
      oneOf: [{ $ref: "#/components/schemas/Cat" }, { $ref: "#/components/schemas/Dog" }]
    Cat: &cat
      type: object
      required: [kind, id]
      properties:
        kind: { type: string }
        id: { type: integer, format: int32, readOnly: true }
    Dog: { <<: *cat, nullable: true }
