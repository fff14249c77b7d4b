#!/bin/sh
# Makes sure that the browser tests have a Chromium. The argument is the Python that has Playwright.
set -eu
python=$1

usable() {
    "$python" -c 'from playwright.sync_api import sync_playwright
from tests.browser.server import launch_chromium
with sync_playwright() as playwright:
    launch_chromium(playwright).close()' 2>/dev/null
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo -n "$@" 2>/dev/null; fi
}

from_the_system() {
    if command -v apt-get >/dev/null; then
        # Ubuntu has no such package, only a snap, and so goes on to Playwright's build.
        as_root apt-get update -q && apt-cache show chromium 2>/dev/null | grep -q '^Version' &&
            as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends chromium fonts-dejavu-core
    elif command -v dnf >/dev/null; then
        as_root dnf install -y chromium
    else
        false
    fi
}

usable && exit 0
from_the_system && usable && exit 0
"$python" -m playwright install chromium && usable && exit 0
"$python" -m playwright install --with-deps chromium && usable && exit 0
echo "Chromium could not be installed. Put chromium or google-chrome on PATH, and try again." >&2
exit 1
