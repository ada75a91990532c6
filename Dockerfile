FROM python:3.12-slim AS build
COPY . /source
RUN python -m venv /opt/roadproof \
    && /opt/roadproof/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.12-slim
# osmium's wheel links to it.
RUN apt-get update && apt-get install --yes --no-install-recommends libexpat1 && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home roadproof && install --directory --owner roadproof /work
COPY --from=build /opt/roadproof /opt/roadproof
ENV PATH=/opt/roadproof/bin:$PATH
USER roadproof
WORKDIR /work
ENTRYPOINT ["roadproof"]
CMD ["--help"]
