apiVersion: batch/v1
kind: Job
metadata:
  name: rbc
spec:
  completionMode: Indexed
  completions: 2
  parallelism: 2
  template:
    metadata:
      labels: {app.kubernetes.io/name: rbc}
    spec:
      containers:
        - name: etcsim
          args: [serve, rbc, "--shard=$(JOB_COMPLETION_INDEX)", --host=0.0.0.0, --join-timeout=600]
          resources:
            requests: {cpu: 500m, memory: 256Mi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: leu
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/name: leu}
    spec:
      containers:
        - name: etcsim
          args: [serve, leu, --host=0.0.0.0, --join-timeout=600]
          resources:
            requests: {cpu: 250m, memory: 256Mi}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: interlocking
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/name: interlocking}
    spec:
      containers:
        - name: etcsim
          args: [serve, interlocking, --host=0.0.0.0, --join-timeout=600]
          resources:
            requests: {cpu: 500m, memory: 256Mi}
