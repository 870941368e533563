import { Duration, RemovalPolicy } from "aws-cdk-lib";
import { AttributeType, BillingMode, StreamViewType, Table } from "aws-cdk-lib/aws-dynamodb";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import {
  BlockPublicAccess,
  Bucket,
  BucketEncryption,
  type BucketProps,
  type CfnBucket,
  ObjectOwnership,
} from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import { TABLE_KEYS } from "../core/ledger/table.js";
import { type MarkKind, marksPartition } from "../core/program/publishing/marks.js";
import { INTAKE_PREFIX } from "../lambdas/contract.js";

/** The record, the files that come in and go out, and the exact permissions for each. */
export class Storage extends Construct {
  readonly table: Table;
  readonly intakeBucket: Bucket;
  readonly publicBucket: Bucket;
  readonly accessLogs: Bucket;

  constructor(scope: Construct, id: string, removalPolicy: RemovalPolicy) {
    super(scope, id);
    // Log delivery by bucket policy rather than by ACL, whatever the app's own flags say.
    this.node.setContext("@aws-cdk/aws-s3:serverAccessLogsUseBucketPolicy", true);
    this.table = new Table(this, "Record", {
      partitionKey: { name: TABLE_KEYS.partition, type: AttributeType.STRING },
      sortKey: { name: TABLE_KEYS.sort, type: AttributeType.NUMBER },
      billingMode: BillingMode.PAY_PER_REQUEST,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      deletionProtection: removalPolicy === RemovalPolicy.RETAIN,
      stream: StreamViewType.KEYS_ONLY,
      removalPolicy,
    });

    const bucket = (name: string, props: BucketProps): Bucket =>
      new Bucket(this, name, {
        blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
        encryption: BucketEncryption.S3_MANAGED,
        enforceSSL: true,
        removalPolicy,
        ...props,
      });
    this.accessLogs = bucket("AccessLogs", {
      // CloudFront delivers its logs by ACL.
      objectOwnership: ObjectOwnership.BUCKET_OWNER_PREFERRED,
      lifecycleRules: [{ expiration: Duration.days(400) }],
    });
    const logged = { versioned: true, serverAccessLogsBucket: this.accessLogs };
    this.intakeBucket = bucket("Intake", {
      ...logged,
      serverAccessLogsPrefix: "intake/",
      lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(7) }],
    });
    this.publicBucket = bucket("Public", {
      ...logged,
      serverAccessLogsPrefix: "public/",
      lifecycleRules: [{ noncurrentVersionExpiration: Duration.days(400) }],
    });
    // Set directly: the bucket's own option would add a custom resource, whose role may change any bucket's events.
    (this.intakeBucket.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
  }

  readRecord(): PolicyStatement {
    return new PolicyStatement({ actions: ["dynamodb:Query"], resources: [this.table.tableArn] });
  }

  /** CDK's own write grant would add updates and deletes. */
  appendToRecord(): PolicyStatement {
    return new PolicyStatement({ actions: ["dynamodb:PutItem"], resources: [this.table.tableArn] });
  }

  /** Marks of one kind, and no entry. */
  putMarks(kind: MarkKind): PolicyStatement {
    const statement = this.appendToRecord();
    statement.addCondition("ForAllValues:StringEquals", { "dynamodb:LeadingKeys": [marksPartition(kind)] });
    return statement;
  }

  putUploads(): PolicyStatement {
    const actions = ["s3:PutObject", "s3:AbortMultipartUpload"];
    return new PolicyStatement({ actions, resources: [this.intakeBucket.arnForObjects(`${INTAKE_PREFIX}*`)] });
  }

  readUploads(): PolicyStatement[] {
    const { intakeBucket } = this;
    return [
      new PolicyStatement({ actions: ["s3:ListBucketVersions"], resources: [intakeBucket.bucketArn] }),
      new PolicyStatement({
        actions: ["s3:GetObjectVersion"],
        resources: [intakeBucket.arnForObjects(`${INTAKE_PREFIX}*`)],
      }),
    ];
  }

  /** S3 asks for the right to read an object of whoever puts it with `If-Match`. */
  putPublicFiles(): PolicyStatement[] {
    const { publicBucket } = this;
    return [
      new PolicyStatement({ actions: ["s3:ListBucket"], resources: [publicBucket.bucketArn] }),
      new PolicyStatement({ actions: ["s3:PutObject", "s3:GetObject"], resources: [publicBucket.arnForObjects("*")] }),
    ];
  }
}
