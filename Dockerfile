FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/oborot \
    && /opt/oborot/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --create-home oborot && install --directory --owner oborot /data
COPY --from=build /opt/oborot /opt/oborot
# The data folder holds only caches here; all that matters is in PostgreSQL.
ENV PATH=/opt/oborot/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    OBOROT_DATA=/data \
    NUMBA_CACHE_DIR=/data/numba \
    MPLCONFIGDIR=/data/matplotlib
USER oborot
WORKDIR /data
EXPOSE 8000
CMD ["oborot", "serve", "--host", "0.0.0.0", "--port", "8000", "--workers", "0"]
