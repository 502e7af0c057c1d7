apiVersion: batch/v1
kind: Job
metadata:
  name: redis
spec:
  template:
    metadata:
      labels: {app.kubernetes.io/name: redis}
    spec:
      containers:
        - name: etcsim
          args: [serve, redis, --host=0.0.0.0, --join-timeout=600]
          resources:
            requests: {cpu: 500m, memory: 128Mi}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            tcpSocket: {port: redis}
            periodSeconds: 2
---
apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  selector: {app.kubernetes.io/name: redis}
  ports:
    - {port: 6379, targetPort: redis}
