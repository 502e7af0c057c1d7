apiVersion: batch/v1
kind: Job
metadata:
  name: recorder
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/name: recorder}
    spec:
      containers:
        - name: etcsim
          args: [serve, recorder, --runs=/results, --host=0.0.0.0, --join-timeout=600]
          resources:
            requests: {cpu: "1", memory: 512Mi}
          volumeMounts:
            - {name: results, mountPath: /results}
      volumes:
        - name: results
          persistentVolumeClaim: {claimName: results}
