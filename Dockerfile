FROM python:3.12-slim AS build
RUN python -m venv /opt/wardroster
COPY requirements.txt /source/
RUN /opt/wardroster/bin/pip install --no-cache-dir --requirement /source/requirements.txt
COPY pyproject.toml README.md /source/
COPY nsp_web /source/nsp_web
COPY scheduling /source/scheduling
COPY solvers /source/solvers
COPY wardroster_compat /source/wardroster_compat
COPY static /source/static
COPY templates /source/templates
RUN /opt/wardroster/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.12-slim
RUN useradd --uid 10001 --create-home wardroster && install -d -o wardroster -m 700 /data
COPY --from=build /opt/wardroster /opt/wardroster
# Kernels are compiled for the processor they run on, so they are cached in the volume.
ENV PATH=/opt/wardroster/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    WARDROSTER_DATA=/data \
    NUMBA_CACHE_DIR=/data/kernels
USER wardroster
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["wardroster", "serve", "--host", "0.0.0.0"]
