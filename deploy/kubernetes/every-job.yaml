# What all the Jobs have in common.
apiVersion: batch/v1
kind: Job
metadata:
  name: any
spec:
  # A service that starts again has lost its state, so a failure ends the run.
  backoffLimit: 0
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: etcsim
          image: etcsim
          env:
            - {name: ETCSIM_REDIS, value: "redis://redis:6379"}
            - name: ETCSIM_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: redis, key: password}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
