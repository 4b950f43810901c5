# A nightly run, for Kubeflow's Spark operator. Apply rbac.yaml first. The operator watches only the
# namespace "default", unless its chart is installed with --set "spark.jobNamespaces={default,cubetiler}".
apiVersion: sparkoperator.k8s.io/v1beta2
kind: ScheduledSparkApplication
metadata: {name: cubetiler-earth, namespace: cubetiler}
spec:
  schedule: "0 3 * * *"
  concurrencyPolicy: Forbid
  template:
    type: Java
    mode: cluster
    image: REGISTRY/cubetiler
    sparkVersion: 4.1.1
    mainClass: org.cubetiler.cli.Main
    mainApplicationFile: local:///opt/cubetiler/cubetiler.jar
    arguments:
      - build
      - --job=s3a://planets/jobs/earth.yaml
      - --report=s3a://planets/reports/earth.json
    sparkConf:
      spark.locality.wait: "0"
    hadoopConf:
      fs.s3a.aws.credentials.provider: software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider
    restartPolicy: {type: OnFailure, onFailureRetries: 3, onFailureRetryInterval: 60, onSubmissionFailureRetries: 3, onSubmissionFailureRetryInterval: 60}
    driver: {cores: 1, memory: 2g, serviceAccount: cubetiler}
    executor: {instances: 8, cores: 4, memory: 4g, serviceAccount: cubetiler}
