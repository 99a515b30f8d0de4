// Without validatorUrl: null, Swagger UI asks another host for a badge.
SwaggerUIBundle({ url: "/openapi.yaml", dom_id: "#api", deepLinking: true, validatorUrl: null });
