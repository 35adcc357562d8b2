apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../base]
nameSuffix: -lot-engine
labels:
  - { pairs: { app.kubernetes.io/component: lot-engine }, includeSelectors: true }
replicas:
  - { name: lotstream, count: 2 }
patches:
  - patch: |
      apiVersion: apps/v1
      kind: StatefulSet
      metadata: { name: lotstream }
      spec:
        template:
          spec:
            containers:
              - name: lotstream
                args: [serve, lot-engine]
