# What the four services have in common. Each folder beside this one names it and gives it its arguments.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: lotstream
spec:
  serviceName: lotstream
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: lotstream }
  template:
    metadata:
      labels: { app.kubernetes.io/name: lotstream }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '8080' }
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set LOTSTREAM_* variables for services named so, and those are read as flags.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: lotstream
          image: lotstream
          envFrom:
            - configMapRef: { name: lotstream }
          ports:
            - { name: http, containerPort: 8080 }
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 6
          # Patient, since a restart mends nothing that waiting does not.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 30
            timeoutSeconds: 10
            failureThreshold: 10
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
            - { name: config, mountPath: /config, readOnly: true }
            - { name: secrets, mountPath: /secrets, readOnly: true }
      volumes:
        - { name: tmp, emptyDir: {} }
        - { name: config, configMap: { name: lotstream-config } }
        - { name: secrets, secret: { secretName: lotstream, defaultMode: 288 } } # 0440
  # Only a cache, kept so that a restart need not read the whole log again.
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 10Gi } }
---
apiVersion: v1
kind: Service
metadata:
  name: lotstream
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: lotstream }
  ports:
    - { name: http, port: 8080 }
