# Where the recorder writes. It is not part of the Kustomization, so deleting a run keeps its results.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: results
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 10Gi}
