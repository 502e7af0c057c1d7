# The one image that every container runs. Build it from the root of the checkout:
#   docker build -f deploy/Dockerfile -t etcsim .
# Where no registry can be reached, deploy/offline.sh makes a stand-in for BASE, and a wheelhouse.
ARG BASE=python:3.11-slim

FROM ${BASE} AS dependencies
# 1 leaves out the compiled modules: the build is minutes shorter, and runs are slower.
ARG ETCSIM_PURE=
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
COPY deploy/wheelhouse /wheelhouse
# With a wheelhouse, nothing is fetched. Otherwise fetch a compiler too, for the compiled modules.
RUN python3 -m venv /tools && python3 -m venv --without-pip /opt/etcsim \
    && if ls /wheelhouse/*.whl >/dev/null 2>&1; then \
        printf '[global]\nno-index = true\nfind-links = /wheelhouse\n' >/etc/pip.conf; \
    elif [ "$ETCSIM_PURE" != 1 ]; then \
        apt-get update && apt-get install --yes --no-install-recommends gcc libc6-dev; \
    fi
COPY pyproject.toml deploy/requirements.py /source/
RUN python3 /source/requirements.py /source/pyproject.toml >/requirements.txt \
    && /tools/bin/pip --python /opt/etcsim/bin/python install --quiet -r /requirements.txt

FROM dependencies AS build
ARG ETCSIM_PURE=
COPY . /source
RUN /tools/bin/pip wheel --quiet --no-deps --wheel-dir /wheels /source \
    && /tools/bin/pip --python /opt/etcsim/bin/python install --quiet --no-deps \
        --no-warn-script-location --root /staged /wheels/*.whl

FROM ${BASE}
RUN useradd --uid 10001 --user-group --no-create-home etcsim \
    && install -d -o etcsim -g etcsim /work /work/runs /run/etcsim
COPY --from=dependencies /opt/etcsim /opt/etcsim
COPY --from=build /staged/opt/etcsim /opt/etcsim
COPY deploy/as-owner.sh /opt/etcsim/bin/
ENV PATH=/opt/etcsim/bin:/usr/local/bin:/usr/bin:/bin \
    PYTHONUNBUFFERED=1 \
    ETCSIM_HEALTH_FILE=/tmp/alive
USER 10001:10001
WORKDIR /work
# A service touches the file twice a second. Asking it over gRPC would start Python each time.
HEALTHCHECK --interval=5s --start-period=30s CMD find /tmp/alive -mmin -0.2 | grep -q .
ENTRYPOINT ["etcsim"]
CMD ["--help"]
