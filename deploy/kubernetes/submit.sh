#!/usr/bin/env bash
# One run on Kubernetes, after `kubectl apply -f rbac.yaml`. It exits with the build's own code.
#   submit.sh https://API-SERVER:6443 REGISTRY/cubetiler
set -euo pipefail

if [ $# -ne 2 ]; then
  echo "usage: $0 API-SERVER IMAGE" >&2
  exit 2
fi
command -v kubectl >/dev/null || {
  echo "cubetiler: kubectl is needed to learn how the build ended" >&2
  exit 1
}
# shellcheck source=deploy/settings.sh
. "$(dirname "$0")/../settings.sh"
pod=cubetiler-$(date +%s)-$$-driver

spark-submit --master "k8s://$1" --deploy-mode cluster --name cubetiler "${settings[@]}" \
  --conf "spark.kubernetes.container.image=$2" \
  --conf spark.kubernetes.namespace=cubetiler \
  --conf "spark.kubernetes.driver.pod.name=$pod" \
  --conf spark.kubernetes.submission.waitAppCompletion=true \
  --conf spark.kubernetes.authenticate.driver.serviceAccountName=cubetiler \
  --conf spark.hadoop.fs.s3a.aws.credentials.provider=software.amazon.awssdk.auth.credentials.WebIdentityTokenFileCredentialsProvider \
  --num-executors 8 --executor-cores 4 --executor-memory 4g --driver-memory 2g \
  local:///opt/cubetiler/cubetiler.jar \
  build --job s3a://planets/jobs/earth.yaml --report s3a://planets/reports/earth.json

# spark-submit exits 0 however the driver ends.
code=$(kubectl --server "$1" --namespace cubetiler get pod "$pod" --output \
  'jsonpath={.status.containerStatuses[?(@.name=="spark-kubernetes-driver")].state.terminated.exitCode}')
if [ "$code" != 0 ]; then
  echo "cubetiler: the build failed; see kubectl --namespace cubetiler logs $pod" >&2
fi
exit "${code:-1}"
