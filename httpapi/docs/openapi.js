// Behind a proxy that strips a path prefix, the API lies below that prefix too.
const root = new URL("..", document.currentScript.src).href;
const belowRoot = (request) => ({ ...request, url: request.loadSpec ? request.url : request.url.replace(`${location.origin}/`, root) });

// Without validatorUrl: null, Swagger UI asks another host for a badge.
SwaggerUIBundle({ url: `${root}openapi.yaml`, dom_id: "#api", deepLinking: true, validatorUrl: null, requestInterceptor: belowRoot });
