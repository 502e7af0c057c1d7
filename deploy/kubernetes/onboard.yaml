# The trains are dealt out among `completions` pods. Kubernetes sets JOB_COMPLETION_INDEX in each.
apiVersion: batch/v1
kind: Job
metadata:
  name: onboard
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  template:
    metadata:
      labels: {app.kubernetes.io/name: onboard}
    spec:
      containers:
        - name: etcsim
          args: [serve, onboard, "--shard=$(JOB_COMPLETION_INDEX)", --host=0.0.0.0, --join-timeout=600]
          resources:
            requests: {cpu: "1", memory: 512Mi}
