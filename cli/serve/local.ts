import { readBytes } from "../../core/intake/read-bytes.js";
import { staleDecisions } from "../../core/program/deciding/stale.js";
import { importFiles } from "../../core/program/loading/import.js";
import type { Program } from "../../core/program/program.js";
import { Api, bodyTooLarge, errorResponse } from "../../graphql/api.js";
import type { Log } from "../../graphql/errors.js";
import { OPERATOR_ROUTE } from "../../graphql/operator-schema.js";
import type { Backend } from "./backend.js";
import { readBody, send, splitUrl } from "./http.js";
import { parseUploadQuery } from "./upload-query.js";

/** Answers from an open record. Entries are recorded under its actor. */
export function localBackend(program: Program, log: Log): Backend {
  const api = new Api(OPERATOR_ROUTE, program, log);
  return {
    async graphql(request, response, { authorized }) {
      const body = await readBody(request, OPERATOR_ROUTE.maxBodyBytes);
      if (!body) return send(response, errorResponse(413, bodyTooLarge(OPERATOR_ROUTE.maxBodyBytes)));
      const { method = "GET", headers } = request;
      const operator = authorized ? program.actor : null;
      send(response, await api.answer({ method, headers, search: splitUrl(request).search, body, operator }));
    },

    async upload(name, bytes, query) {
      const { options, dryRun, again } = parseUploadQuery(query);
      const acting = dryRun ? await program.rehearsal() : program;
      const imports = await importFiles(acting, [await readBytes(name, bytes, options)], { on: options.on, again });
      // The file is in by now, so a failure here must not be answered as a refusal.
      const stale = await staleDecisions(acting, acting.state).catch((error: unknown) => log(error) ?? null);
      return { imports, stale };
    },
  };
}
