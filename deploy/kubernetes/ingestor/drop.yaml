# Whatever receives Pershing's files mounts this too. It also holds their archive: back it up.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: drop
spec:
  accessModes: [ReadWriteMany]
  resources: { requests: { storage: 50Gi } }
