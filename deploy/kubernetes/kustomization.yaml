# One run on a cluster. docs/deployment.md has the commands.
# These files are checked against the Kubernetes schemas, but have not been run on a cluster.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - redis.yaml
  - onboard.yaml
  - trackside.yaml
  - recorder.yaml
  - start.yaml
  - network-policy.yaml

labels:
  - pairs: {app.kubernetes.io/part-of: etcsim}
    includeTemplates: true

patches:
  - path: every-job.yaml
    target: {kind: Job}

# The `completions` of the two indexed Jobs are the only numbers to change.
replacements:
  - source: {kind: Job, name: onboard, fieldPath: spec.completions}
    targets:
      - select: {kind: Job, name: onboard}
        fieldPaths: [spec.parallelism]
      - select: {kind: Job, name: start}
        fieldPaths: [spec.template.spec.containers.0.args.1]
        options: {delimiter: "=", index: 1}
  - source: {kind: Job, name: rbc, fieldPath: spec.completions}
    targets:
      - select: {kind: Job, name: rbc}
        fieldPaths: [spec.parallelism]
      - select: {kind: Job, name: start}
        fieldPaths: [spec.template.spec.containers.0.args.2]
        options: {delimiter: "=", index: 1}

images:
  - {name: etcsim, newName: registry.example.com/etcsim, newTag: latest}
