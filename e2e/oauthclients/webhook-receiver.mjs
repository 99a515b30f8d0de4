// Verifies each delivery with the standardwebhooks package, and prints the outcome.
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

const verifier = new Webhook(process.env.SECRET ?? "");

createServer(async (request, response) => {
  const body = await text(request);
  try {
    const event = /** @type {{ type: string }} */ (verifier.verify(body, /** @type {Record<string, string>} */ (request.headers)));
    console.log(`verified ${event.type}`);
  } catch {
    response.statusCode = 401;
  }
  response.end();
}).listen(Number(process.env.PORT), "127.0.0.1", () => console.log("listening"));
