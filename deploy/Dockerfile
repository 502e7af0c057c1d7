# The one image that every container runs. Build it from the root of the checkout:
#   docker build -f deploy/Dockerfile -t etcsim .
# Where no registry can be reached, deploy/offline.sh makes a stand-in for BASE, and a wheelhouse.
ARG BASE=python:3.15-slim

FROM ${BASE} AS dependencies
# 1 leaves out the compiled modules: the build is minutes shorter, and runs are slower.
ARG ETCSIM_PURE=
ENV ETCSIM_PURE=$ETCSIM_PURE PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
COPY pyproject.toml deploy/requirements.py deploy/wheelhouse /needs/
# With a wheelhouse for this Python, nothing is fetched.
RUN if ls /needs/grpcio-*-"$(python3 -c 'import sys; print("cp%d%d" % sys.version_info[:2])')"-*.whl \
        >/dev/null 2>&1; then \
        printf '[global]\nno-index = true\nfind-links = /needs\n' >/etc/pip.conf; \
    elif [ "$ETCSIM_PURE" != 1 ]; then \
        apt-get update && apt-get install --yes --no-install-recommends gcc libc6-dev; \
    fi \
    && python3 -m venv /tools && python3 -m venv --without-pip /opt/etcsim \
    && python3 /needs/requirements.py /needs/pyproject.toml >/needs/requirements.txt \
    && /tools/bin/pip --python /opt/etcsim/bin/python install --quiet -r /needs/requirements.txt

FROM dependencies AS build
COPY . /source
RUN /tools/bin/pip --python /opt/etcsim/bin/python install --quiet --no-deps \
        --no-warn-script-location --root /staged /source \
    && cp /source/deploy/as-owner.sh /staged/opt/etcsim/bin/

FROM ${BASE}
# Compose puts /scenario/ before the scenario's path, so it must exist for one that begins with ../
RUN useradd --uid 10001 --user-group --no-create-home etcsim \
    && install -d -o etcsim -g etcsim /work /work/runs /run/etcsim \
    && mkdir /scenario
ENV PATH=/opt/etcsim/bin:/usr/local/bin:/usr/bin:/bin \
    PYTHONUNBUFFERED=1 \
    ETCSIM_HEALTH_FILE=/tmp/alive
USER 10001:10001
WORKDIR /work
# A service touches the file twice a second. Asking it over gRPC would start Python each time.
HEALTHCHECK --interval=5s --start-period=30s CMD find /tmp/alive -mmin -0.2 | grep -q .
ENTRYPOINT ["etcsim"]
# Apart, so that a change to etcsim replaces only a small layer.
COPY --from=dependencies /opt/etcsim /opt/etcsim
COPY --from=build /staged/opt/etcsim /opt/etcsim
