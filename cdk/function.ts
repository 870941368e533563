import { fileURLToPath } from "node:url";
import type { RemovalPolicy } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, type FunctionOptions, Function as Lambda, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import type { Setting } from "../lambdas/contract.js";
import { except } from "./exceptions.js";
import type { Storage } from "./storage.js";

export interface Foundation {
  storage: Storage;
  removalPolicy: RemovalPolicy;
}

export interface RecordFunctionProps extends Omit<FunctionOptions, "environment"> {
  bundle: "api" | "operator-api" | "workers";
  handler: string;
  environment?: Partial<Record<Setting, string>>;
}

export const logGroup = (scope: Construct, id: string, removalPolicy: RemovalPolicy, logGroupName?: string): LogGroup =>
  new LogGroup(scope, id, { logGroupName, retention: RetentionDays.THIRTEEN_MONTHS, removalPolicy });

/** A function that may read the record and write its own logs, and only what else it is given. */
export function recordFunction(
  parent: Construct,
  id: string,
  { storage, removalPolicy }: Foundation,
  { bundle, handler, environment, initialPolicy = [], ...options }: RecordFunctionProps,
): Lambda {
  const scope = new Construct(parent, id);
  const logs = logGroup(scope, "Logs", removalPolicy);
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  logs.grantWrite(role);
  except(
    scope,
    "L1",
    "The runtime is pinned to Node 24, a long-term release, and moves with a release of this package.",
  );
  return new Lambda(scope, "Function", {
    code: Code.fromAsset(fileURLToPath(new URL(`../bundles/${bundle}`, import.meta.url))),
    handler: `index.${handler}`,
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    memorySize: 1024,
    role,
    logGroup: logs,
    environment: { TABLE_NAME: storage.table.tableName, ...environment },
    initialPolicy: [storage.readRecord(), ...initialPolicy],
    ...options,
  });
}
