import { Duration, Stack } from "aws-cdk-lib";
import { AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import { HttpApi, HttpMethod, HttpStage, LogGroupLogDestination } from "aws-cdk-lib/aws-apigatewayv2";
import { HttpIamAuthorizer } from "aws-cdk-lib/aws-apigatewayv2-authorizers";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import { Metric } from "aws-cdk-lib/aws-cloudwatch";
import { ManagedPolicy, PolicyStatement } from "aws-cdk-lib/aws-iam";
import { type Function as Lambda, LoggingFormat } from "aws-cdk-lib/aws-lambda";
import { FilterPattern } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import { API_FAILURE, INTAKE_PREFIX, METRICS_NAMESPACE } from "../lambdas/contract.js";
import { except } from "./exceptions.js";
import { type Foundation, logGroup, recordFunction } from "./function.js";

const ACCESS_LOG = {
  requestId: "$context.requestId",
  time: "$context.requestTime",
  caller: "$context.identity.userArn",
  ip: "$context.identity.sourceIp",
  route: "$context.routeKey",
  status: "$context.status",
  latency: "$context.responseLatency",
  error: "$context.error.message",
  integrationError: "$context.integrationErrorMessage",
};

/** IAM grants are per route, so readers and operators each have a route, a function and a policy. */
export class Api extends Construct {
  readonly httpApi: HttpApi;
  /** GraphQL reports a failed field under HTTP 200, which the gateway's own metrics do not count. */
  readonly loggedErrors: Metric;
  readonly askQuestions: PolicyStatement;
  readonly readerPolicy: ManagedPolicy;
  readonly operatorPolicy: ManagedPolicy;

  constructor(scope: Construct, id: string, foundation: Foundation, rateLimit: number) {
    super(scope, id);
    const { storage, removalPolicy } = foundation;
    this.httpApi = new HttpApi(this, "Http", {
      apiName: `${Stack.of(this).stackName}-penny`,
      defaultAuthorizer: new HttpIamAuthorizer(),
      createDefaultStage: false,
    });
    // Version 0.1 logged here. A new name would replace the group, so it stays for the logs that it may hold.
    logGroup(this, "AccessLogs", removalPolicy);
    // Other names must each fit into one small policy of the account's. The API's id keeps a retained group from
    // taking the name of the next deployment's.
    const accessLogName = `/aws/vendedlogs/penny-program/${this.httpApi.apiId}`;
    const stage = new HttpStage(this, "Stage", {
      httpApi: this.httpApi,
      autoDeploy: true,
      throttle: { rateLimit, burstLimit: rateLimit * 2 },
      accessLogSettings: {
        destination: new LogGroupLogDestination(logGroup(this, "VendedAccessLogs", removalPolicy, accessLogName)),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });

    const serve = (bundle: "api" | "operator-api", initialPolicy: PolicyStatement[]): Lambda =>
      recordFunction(this, bundle, foundation, {
        bundle,
        handler: "handler",
        description: `Penny program: ${bundle}`,
        // Inside the gateway's 30 seconds.
        timeout: Duration.seconds(29),
        // These log through the console, which the runtime then writes as JSON.
        loggingFormat: LoggingFormat.JSON,
        initialPolicy,
      });
    // A filter's dimensions can come only from the log, so the name tells stages apart.
    const metricName = `ApiErrors-${storage.table.tableName}`;
    this.loggedErrors = new Metric({ namespace: METRICS_NAMESPACE, metricName, statistic: "Sum" });
    const route = (path: string, methods: HttpMethod[], target: Lambda): PolicyStatement => {
      const filterPattern = FilterPattern.allTerms(API_FAILURE);
      target.logGroup.addMetricFilter("Errors", { filterPattern, metricNamespace: METRICS_NAMESPACE, metricName });
      this.httpApi.addRoutes({ path, methods, integration: new HttpLambdaIntegration("Lambda", target) });
      const resources = methods.map((method) => this.httpApi.arnForExecuteApi(method, path, stage.stageName));
      return new PolicyStatement({ actions: ["execute-api:Invoke"], resources });
    };
    this.askQuestions = route("/graphql", [HttpMethod.GET, HttpMethod.POST], serve("api", []));
    const operate = route("/operator/graphql", [HttpMethod.POST], serve("operator-api", [storage.appendToRecord()]));

    this.readerPolicy = new ManagedPolicy(this, "Reader", {
      description: "Penny program: ask questions",
      statements: [this.askQuestions],
    });
    this.operatorPolicy = new ManagedPolicy(this, "Operator", {
      description: "Penny program: ask questions, record actions and upload files",
      statements: [this.askQuestions, operate, storage.putUploads()],
    });
    except(
      this.operatorPolicy,
      "IAM5",
      `Operators name their files, under ${INTAKE_PREFIX} in the intake bucket only.`,
    );
  }
}
