import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { buffer } from "node:stream/consumers";
import { serviceError, xml } from "./stand-ins.js";
import { arn } from "./template.js";

const listed = ({ Key, VersionId, ETag, Size, LastModified }) => ({ Key, VersionId, ETag, Size, LastModified });

function dynamoCall(request, body, dynamo) {
  const { TableName, Item } = JSON.parse(body);
  const action = `dynamodb:${request.headers["x-amz-target"].split(".")[1]}`;
  return {
    needs: [[action, arn("dynamodb", `table/${TableName}`), { partition: Item?.pk.S }]],
    async answer(response) {
      const sent = forward(dynamo, { method: "POST", headers: request.headers }).end(body);
      const [answer] = await once(sent, "response");
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    },
  };
}

function snsCall(input, sns, key) {
  return {
    needs: [
      [`sns:${input.Action}`, input.TopicArn],
      ["kms:GenerateDataKey", key],
      ["kms:Decrypt", key],
    ],
    answer: (response) => response.end(xml("PublishResponse", { PublishResult: sns[input.Action](input) })),
  };
}

function s3Call({ method, headers, url }, Body, s3) {
  const { pathname, searchParams } = new URL(url, "http://127.0.0.1");
  const [, Bucket, ...path] = decodeURIComponent(pathname).split("/");
  const Key = path.join("/");
  const query = (name) => searchParams.get(name) ?? undefined;
  const call = (actions, answer) => ({
    needs: actions.map((action) => [`s3:${action}`, `arn:aws:s3:::${Bucket}${Key && `/${Key}`}`]),
    answer,
  });
  if (method === "PUT") {
    const { "if-match": IfMatch, "if-none-match": IfNoneMatch, "content-type": ContentType } = headers;
    return call(IfMatch ? ["PutObject", "GetObject"] : ["PutObject"], (response) =>
      response.setHeader("etag", s3.PutObject({ Bucket, Key, Body, IfMatch, IfNoneMatch, ContentType }).ETag).end(),
    );
  }
  if (method === "GET" && query("versionId")) {
    return call(["GetObjectVersion"], (response) => {
      const { body, Metadata } = s3.GetObject({ Bucket, Key, VersionId: query("versionId") });
      for (const [name, value] of Object.entries(Metadata)) response.setHeader(`x-amz-meta-${name}`, value);
      response.end(body);
    });
  }
  if (method === "GET" && Key) {
    return call(["GetObject"], (response) => {
      const found = s3.current(Bucket, Key);
      if (!found) throw serviceError("NoSuchKey", 404);
      response.end(found.body);
    });
  }
  if (searchParams.has("versions")) {
    return call(["ListBucketVersions"], (response) => {
      const markers = { KeyMarker: query("key-marker"), VersionIdMarker: query("version-id-marker") };
      const { Versions, ...page } = s3.ListObjectVersions({
        Bucket,
        Prefix: query("prefix"),
        EncodingType: query("encoding-type"),
        ...markers,
      });
      response.end(xml("ListVersionsResult", { ...page, Version: Versions.map(listed) }));
    });
  }
  if (query("list-type") !== "2") throw new Error(`No stand-in for ${method} ${url}`);
  return call(["ListBucket"], (response) => {
    const page = s3.ListObjectsV2({ Bucket, ContinuationToken: query("continuation-token") });
    response.end(xml("ListBucketResult", { ...page, Contents: page.Contents.map(listed) }));
  });
}

/**
 * One loopback address for every service. A caller's access key is its role's logical id, and a call that
 * the template does not allow that role is refused and noted.
 */
export async function startEndpoint(deployment) {
  const { template, record, s3, sns } = deployment;
  const [allowed, denied, publishes] = [new Set(), [], []];
  const key = arn("kms", template.all("KMS::Key")[0].id);
  const server = createServer(async (request, response) => {
    const [, role, service] = /Credential=(\w+)\/\d+\/[\w-]+\/(\w+)\//.exec(request.headers.authorization);
    const body = await buffer(request);
    const form = () => Object.fromEntries(new URLSearchParams(body.toString()));
    const { control } = deployment;
    try {
      const { needs, answer } = {
        dynamodb: () => dynamoCall(request, body, record.endpoint),
        sns: () => (form().Action === "Publish" ? snsCall(form(), sns, key) : control.sns(form())),
        cloudformation: () => control.cloudformation(form()),
        scheduler: () => control.scheduler(request.url),
        monitoring: () => control.monitoring(JSON.parse(body)),
        s3: () => s3Call(request, body, s3),
      }[service]();
      const lacking = needs.filter((need) => !template.allows(role, ...need));
      denied.push(...lacking.map((need) => [role, ...need]));
      if (lacking.length) return void response.writeHead(403).end();
      for (const [action] of needs) allowed.add(`${role} ${action}`);
      if (service === "sns") publishes.push({ role, at: performance.now() });
      await answer(response);
    } catch (error) {
      response.writeHead(error.status ?? 400).end(xml("Error", { Code: error.name, Message: error.message }));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, allowed, denied, publishes, close };
}
