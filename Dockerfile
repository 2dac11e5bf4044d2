FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=dev
RUN CGO_ENABLED=0 GOWORK=off go build -trimpath -ldflags "-s -w -X main.version=${VERSION}" -o /image/twofold ./cmd/twofold \
    && mkdir -p /volume/data

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /image/twofold /usr/local/bin/twofold
# A new volume takes its owner from the folder that it covers.
COPY --from=build --chown=65532:65532 /volume/ /
ENV PATH=/usr/local/bin DATA_DIR=/data LISTEN=0.0.0.0:8000
USER 65532:65532
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=2m CMD ["twofold", "healthcheck"]
ENTRYPOINT ["twofold"]
CMD ["serve"]
