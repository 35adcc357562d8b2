apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../base, drop.yaml]
nameSuffix: -ingestor
labels:
  - { pairs: { app.kubernetes.io/component: ingestor }, includeSelectors: true }
replicas:
  - { name: lotstream, count: 1 }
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
                args: [serve, ingestor, --drop, /drop]
                volumeMounts:
                  - { name: drop, mountPath: /drop }
            volumes:
              - { name: drop, persistentVolumeClaim: { claimName: drop } }
