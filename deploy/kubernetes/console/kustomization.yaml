apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../base]
nameSuffix: -console
labels:
  - { pairs: { app.kubernetes.io/component: console }, includeSelectors: true }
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
                args: [serve, console]
                env:
                  - { name: LOTSTREAM_CONSOLE_TOKEN_FILE, value: /secrets/console-token }
                  - { name: LOTSTREAM_CONSOLE_HOSTS, value: lotstream.example.com }
