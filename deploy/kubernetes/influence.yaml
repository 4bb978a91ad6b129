# Silos on an Azure storage account, with mutual TLS. Set the image, then:
#   kubectl create secret generic influence-storage --from-file=connection=./connection-string.txt
#   kubectl create secret generic influence-tls --from-file=tls.crt=silo.pem \
#     --from-file=tls.key=silo.key --from-file=ca.crt=ca.pem
#   kubectl apply --filename deploy/kubernetes
# Clients in the namespace connect to influence:30000. A Service or port-forward must keep that port number.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: influence
spec:
  replicas: 3
  selector:
    matchLabels: { app: influence }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  template:
    metadata:
      labels: { app: influence }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: silo
          image: influence:1.1.0
          args:
            - silo
            - --store=azure:influence
            - --listen=0.0.0.0
            - --advertise=$(POD_IP)
            - --health-port=8080
            - --threads=4
            # .NET takes 3 GiB of the 4 below, large jobs share three quarters of that, and a job needs about four
            # times its file. Change the two together.
            - --max-upload=512
            - --tls-certificate=/tls/tls.crt
            - --tls-key=/tls/tls.key
            - --tls-authority=/tls/ca.crt
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: INFLUENCE_STORAGE
              valueFrom:
                secretKeyRef: { name: influence-storage, key: connection }
          ports:
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
            - { name: health, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /health/ready, port: health }
            periodSeconds: 5
            failureThreshold: 70
          readinessProbe:
            httpGet: { path: /health/ready, port: health }
            periodSeconds: 10
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /health/live, port: health }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # No CPU limit: a throttled silo misses its peers' probes. --threads bounds what it uses.
          resources:
            requests: { cpu: "4", memory: 4Gi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: temporary, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: influence-tls }
        - name: temporary
          emptyDir: {}
---
# Headless, so that the name gives a client every ready silo.
apiVersion: v1
kind: Service
metadata:
  name: influence
spec:
  clusterIP: None
  selector: { app: influence }
  ports:
    - { name: gateway, port: 30000 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: influence
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: influence }
