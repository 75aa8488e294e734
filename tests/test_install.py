"""The package works when it is installed the way users install it, away from this checkout."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from support import EXAMPLES, ROOT, program

import receiptc

FOLDERS = ("receiptc", "core", "grammar", "compiler", "backends", "runner", "stdlib_templates")
PIP = [sys.executable, "-m", "pip", "-q", "--disable-pip-version-check"]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
EXTRAS = PROJECT["project"]["optional-dependencies"]


def test_the_extra_all_holds_every_extra_for_users():
    for_users = sorted(EXTRAS.keys() - {"all", "test", "lint"})
    assert EXTRAS["all"] == [f"receiptc[{','.join(for_users)}]"]
    assert "receiptc[all]" in EXTRAS["test"]


def test_the_fonts_are_pinned_exactly():
    requirements = sum(EXTRAS.values(), PROJECT["project"]["dependencies"])
    fonts = [requirement for requirement in requirements if "font" in requirement]
    assert fonts and all("==" in font and "*" not in font for font in fonts)


def test_every_package_is_listed():
    found = set()
    for folder in FOLDERS:
        for path in (ROOT / folder).rglob("__init__.py"):
            name = ".".join(path.parent.relative_to(ROOT).parts)
            found.add(name if folder == "receiptc" else f"receiptc.{name}")
    assert set(PROJECT["tool"]["setuptools"]["packages"]) == found


@pytest.fixture
def source(tmp_path):
    """A copy, since building leaves files behind, and stale ones could hide a missing package."""
    folder = tmp_path / "source"
    for name in FOLDERS:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(source):
    subprocess.run([*PIP, "wheel", "--no-deps", "-w", source.parent, source], check=True)
    return next(source.parent.glob("*.whl"))


def git_url(source):
    git = [program("git"), "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]):
        subprocess.run([*git, *arguments], cwd=source, check=True)
    return f"git+{source.as_uri()}"


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc"}


@pytest.mark.slow
@pytest.mark.parametrize("packed", [wheel, git_url])
def test_an_installed_copy_is_whole_and_compiles(packed, source, tmp_path):
    expected = files_in(source / "receiptc") | {name / path for name in FOLDERS[1:] for path in files_in(source / name)}
    environment, shop = tmp_path / "environment", tmp_path / "shop"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    subprocess.run([*PIP, "--python", environment / "bin" / "python", "install", packed(source)], check=True)
    shutil.rmtree(source)
    assert files_in(next(environment.glob("lib/*/site-packages/receiptc"))) == expected

    def run(*arguments):
        clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.check_output([environment / "bin" / "receiptc", *arguments], cwd=shop, env=clean)

    shop.mkdir()
    run("new", "retail_sale")
    assert b"TOTAL" in run("compile", "retail_sale.rcpt", "-d", "retail_sale.json", "-p", "star-sp300").upper()
    # These scripts need no extra.
    (shop / "a.rcpt").write_text('text "شاي תודה น้ำ नमस्ते Việt ₱ 😀"\nbarcode aztec "a"', encoding="utf-8")
    assert run("compile", "a.rcpt", "-p", "generic-58") == bytes(
        receiptc.load(shop / "a.rcpt").compile(None, "generic-58")
    )
    assert run("preview", EXAMPLES / "tables.receipt", "-o", "-", "--format", "png").startswith(b"\x89PNG")


@pytest.mark.slow
def test_the_hint_for_a_missing_extra_works_after_a_wheel_install(source, tmp_path):
    environment = tmp_path / "a shop" / "environment"
    python = environment / "bin" / "python"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
    subprocess.run([*PIP, "--python", python, "install", "--no-compile", "pip", wheel(source)], check=True)
    shutil.rmtree(source)

    def run(*arguments):
        return subprocess.run([python, "-I", "-c", *arguments], cwd=environment, capture_output=True, text=True)

    ask = "import sys; from receiptc.core.extras import install_command; print(install_command(sys.argv[1]))"
    assert "ModuleNotFoundError" in run("import usb").stderr
    subprocess.run(run(ask, "usb").stdout, shell=True, cwd=environment, check=True)
    assert run("import usb, libusb_package").returncode == 0
    # An extra that builds on another names the packages of both.
    command = run(ask, "postgres").stdout
    assert "psycopg" in command and "starlette" in command and "receiptc[" not in command
