# mvn package -DskipTests && docker build -f deploy/Dockerfile -t ictus cli/target/dist/ictus
# Another base needs Java 17 or newer, glibc, Bash and useradd.
ARG BASE=eclipse-temurin:25-jre
FROM $BASE AS base
RUN useradd --uid 10001 --home-dir /var/lib/ictus --create-home ictus
COPY ictus /opt/ictus
ENV PATH=/opt/ictus/bin:$PATH

# Built with --target szcore. It stays root, to write into whatever folder is mounted.
FROM base AS szcore
VOLUME ["/data", "/output"]
ENTRYPOINT ["ictus-szcore"]

FROM base
USER 10001
WORKDIR /var/lib/ictus
EXPOSE 8080
ENTRYPOINT ["ictus"]
CMD ["--help"]
