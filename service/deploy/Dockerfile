# Build from the top of the source tree:  docker build -f service/deploy/Dockerfile -t tapian .
# Serve a site:  docker run --read-only --tmpfs /tmp -v /srv/tapian:/site:ro -p 127.0.0.1:8000:8000 tapian
# Import:        docker run --user "$(id -u)" -v /srv/tapian:/site -v "$PWD":/in:ro tapian import /in/catalogue.mrc

# Not Alpine: the fast SHACL engine has no wheel for musl.
FROM python:3.12-slim AS build
WORKDIR /source
COPY pyproject.toml README.md LICENSE ./
COPY ontology ontology
COPY vocab vocab
COPY shapes shapes
COPY mapping mapping
COPY service service
COPY tapian tapian
# With --build-arg EXTRAS='[dask]' the image can be a Dask worker too.
ARG EXTRAS=
RUN python -m venv /opt/tapian && /opt/tapian/bin/pip install --no-cache-dir ".${EXTRAS}"

FROM python:3.12-slim
COPY --from=build /opt/tapian /opt/tapian
ENV PATH=/opt/tapian/bin:$PATH
USER 10001:10001
WORKDIR /site
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
ENTRYPOINT ["tapian"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
