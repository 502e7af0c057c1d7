# Only the run's own pods may connect to one another.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: etcsim
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/part-of: etcsim}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/part-of: etcsim}
