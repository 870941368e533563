import { xml } from "./stand-ins.js";
import { arn, STACK_ID } from "./template.js";

const PAGE = 50;

/** What CloudFormation, Scheduler, CloudWatch and SNS would say of a template once deployed. Tests change the fields. */
export class ControlPlane {
  status = "CREATE_COMPLETE";

  constructor(readonly template) {
    this.outputs = { ...template.outputs };
    this.schedules = new Map(template.all("Scheduler::Schedule").map(({ id, State }) => [id, { State }]));
    this.alarms = template
      .all("CloudWatch::Alarm")
      .map(({ id, AlarmActions, AlarmDescription }) => ({ AlarmName: id, AlarmActions, AlarmDescription }))
      .map((alarm) => ({ ...alarm, ActionsEnabled: true, StateValue: "OK" }));
    this.subscriptions = template
      .all("SNS::Subscription")
      .map(({ id, TopicArn, Endpoint }) => ({ TopicArn, Endpoint, SubscriptionArn: `${TopicArn}:${id}` }));
  }

  /** Each gives the rights that a call needs, and its answer. */
  cloudformation({ Action, StackName, NextToken = 0 }) {
    const [from, { resources }] = [Number(NextToken), this.template];
    const Outputs = Object.entries(this.outputs).map(([OutputKey, OutputValue]) => ({ OutputKey, OutputValue }));
    const member = resources.slice(from, from + PAGE).map(({ id, Type }) => ({
      LogicalResourceId: id,
      ResourceType: Type,
      PhysicalResourceId: this.template.nameOf(id),
    }));
    const result = {
      DescribeStacks: { Stacks: { member: { StackName, StackStatus: this.status, Outputs: { member: Outputs } } } },
      ListStackResources: {
        StackResourceSummaries: { member },
        NextToken: from + PAGE < resources.length ? from + PAGE : undefined,
      },
    }[Action];
    const missing = xml("ErrorResponse", { Error: { Code: "ValidationError", Message: "Stack does not exist" } });
    return {
      needs: [[`cloudformation:${Action}`, STACK_ID]],
      answer: (response) =>
        StackName === "PennyProgram-test"
          ? response.end(xml(`${Action}Response`, { [`${Action}Result`]: result }))
          : response.writeHead(400).end(missing),
    };
  }

  scheduler(path) {
    const name = path.split("/").at(-1);
    const found = this.schedules.get(name);
    return {
      needs: [["scheduler:GetSchedule", arn("scheduler", name)]],
      answer: (response) =>
        found
          ? response.end(JSON.stringify(found))
          : response.writeHead(404, { "x-amzn-errortype": "ResourceNotFoundException" }).end("{}"),
    };
  }

  monitoring({ AlarmNames }) {
    const MetricAlarms = this.alarms.filter(({ AlarmName }) => AlarmNames.includes(AlarmName));
    return {
      needs: AlarmNames.map((name) => ["cloudwatch:DescribeAlarms", arn("cloudwatch", `alarm:${name}`)]),
      answer: (response) => response.end(JSON.stringify({ MetricAlarms })),
    };
  }

  sns({ Action, TopicArn }) {
    const member = this.subscriptions.filter((subscription) => subscription.TopicArn === TopicArn);
    return {
      needs: [[`sns:${Action}`, TopicArn]],
      answer: (response) =>
        response.end(xml(`${Action}Response`, { [`${Action}Result`]: { Subscriptions: { member } } })),
    };
  }
}
