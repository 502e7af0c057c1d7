# Starts the run and prints its summary. This Job succeeds only if the run passes.
apiVersion: batch/v1
kind: Job
metadata:
  name: start
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/name: start}
    spec:
      containers:
        - name: etcsim
          args: [start, --workers=1, --rbc-workers=1, --join-timeout=600, /scenario/scenario.yaml]
          resources:
            requests: {cpu: 100m, memory: 256Mi}
          volumeMounts:
            - {name: scenario, mountPath: /scenario, readOnly: true}
      volumes:
        - name: scenario
          configMap: {name: scenario}
