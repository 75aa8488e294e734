# The programs that the checks need besides receiptc's own dependencies. .ci/run reads this, and sets $scratch.

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
  as_root apt-get update -qq &&
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

install_programs() {
  local pair missing=()
  for pair in chromium:chromium curl:curl git:git make:make node:nodejs npm:npm pdftoppm:poppler-utils; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  [ -n "$(postgres_programs)" ] || missing+=(postgresql)
  [ ${#missing[@]} = 0 ] || install_packages "${missing[@]}"
}

# uv can resolve to the lowest versions, which pip cannot. It is installed when it is first used.
uv() {
  if [ ! -x "$scratch/uv/bin/uv" ]; then
    python3 -m venv "$scratch/uv"
    "$scratch/uv/bin/pip" install -q uv >&2
  fi
  UV_SYSTEM_CERTS=1 "$scratch/uv/bin/uv" "$@"
}

# Prints the path of a Python of this version. It tries what is installed, then Debian's packages, then uv's builds.
find_python() {
  local version=$1 candidate
  for candidate in "python$version" "${PYENV_ROOT:-$HOME/.pyenv}/versions/$version".*/bin/python; do
    # pyenv puts a name on the PATH even for a version that it will not run.
    "$candidate" -c 'import sys; print(sys.executable)' 2>/dev/null && return
  done
  install_packages "python$version" >&2 && command -v "python$version" && return
  uv python install --no-bin "$version" >&2 && uv python find "$version" && return
  echo "error: there is no Python $version, and none could be installed" >&2
  return 1
}

# Debian keeps the server's programs off the PATH.
postgres_programs() {
  local initdb
  initdb=$(command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -1) || return 0
  dirname "$initdb"
}

# PostgreSQL refuses to run as root.
postgres_run() {
  local program
  program="$(postgres_programs)/$1"
  shift
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$program" "$@"); else "$program" "$@"; fi
}

# Starts an empty server on a free port of loopback, and names it in RECEIPTC_TEST_POSTGRES.
start_postgres() {
  local port password
  postgres_folder=$(mktemp -d)
  port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
  password=$(python3 -c 'import secrets; print(secrets.token_hex())')
  echo "$password" >"$postgres_folder/password"
  [ "$(id -u)" != 0 ] || chown -R postgres "$postgres_folder"
  postgres_run initdb -D "$postgres_folder/data" -U receiptc --pwfile "$postgres_folder/password" \
    --auth scram-sha-256 --encoding UTF8 --no-locale --no-sync >/dev/null
  postgres_run pg_ctl start --silent --wait -D "$postgres_folder/data" -l "$postgres_folder/log" \
    -o "-h 127.0.0.1 -p $port -k ''" || { cat "$postgres_folder/log" >&2 && return 1; }
  export RECEIPTC_TEST_POSTGRES="postgresql://receiptc:$password@127.0.0.1:$port/postgres"
}

stop_postgres() {
  [ -n "${postgres_folder:-}" ] || return 0
  if [ -f "$postgres_folder/data/postmaster.pid" ]; then
    postgres_run pg_ctl stop --silent --wait -D "$postgres_folder/data" -m immediate
  fi
  rm -rf "$postgres_folder"
}
