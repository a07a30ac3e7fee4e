"""The page, in Chromium. Set TWOSIDED_SCREENSHOTS to a folder to keep pictures of it."""

import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from sheets import SAMPLE, as_csv, tied_market

from twosided import Market

pytestmark = pytest.mark.slow

QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --hide-scrollbars --no-proxy-server"
)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = map(shutil.which, ("chromium", "chromedriver"))
    if not (chromium and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    profile = f"--user-data-dir={tmp_path_factory.mktemp('profile')}"
    for argument in (*QUIET.split(), *as_root, profile, "--host-resolver-rules=MAP * ~NOTFOUND"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture
def page(browser, folder, twosided, request):
    """Audits, opens the page, and gives the same report as JSON."""

    def show(*arguments):
        report = json.loads(twosided("audit", *arguments, "--json", "--html", "page.html").out)
        browser.get((folder.path / "page.html").as_uri())
        for width in (375, 1100):
            size = {"width": width, "height": 1139, "deviceScaleFactor": 1, "mobile": False}
            browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
            assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        if pictures := os.environ.get("TWOSIDED_SCREENSHOTS"):
            browser.save_screenshot(Path(pictures, f"{request.node.name}.png"))
        return report

    yield show
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def texts(browser, selector):
    return [element.text for element in browser.find_elements(By.CSS_SELECTOR, selector)]


def test_sample(browser, page):
    for sheet in SAMPLE:
        shutil.copy(sheet, ".")
    report = page("pupils.csv", "schools.csv", "--seats", "4", "--sides", "pupil,school")
    assert texts(browser, "main > :first-child h1") == ["2 of 6 schools can gain by a misreport."]
    widths = [bar.rect["width"] for bar in browser.find_elements(By.CLASS_NAME, "bar")]
    counts = [*report["choices"], 2]
    assert widths == pytest.approx([max(widths) * n / max(counts) for n in counts], abs=1)
    assert texts(browser, "#seats tbody tr")[0] == "Fairview 4 3 1 11"
    assert texts(browser, "#gains-table td:first-child") == ["Brookfield", "Castlegate"]
    assert "Jonas (Brookfield → Elmhurst)" in texts(browser, ".gainer")[0]
    assert "Castlegate moves Mina up" not in texts(browser, ".gainer")[1]
    browser.find_elements(By.CSS_SELECTOR, ".gainer > summary")[1].click()
    assert "Castlegate moves Mina up" in texts(browser, ".gainer")[1]
    assert texts(browser, "#several td:first-child") == [
        "Brookfield",
        "Castlegate",
        "Priya",
        "Vera",
    ]
    assert texts(browser, "#help-table td:first-child") == ["Ada", "Priya"]
    assert texts(browser, "#waived-table td:first-child") == ["Leo", "Mina"]
    assert texts(browser, "#cutoffs tbody tr")[-1] == "Fairview 4 3"
    assert texts(browser, "pre") == [report["settings"]["command"]]


def test_paper_gets_every_row_and_detail(browser, page, folder):
    page(*tied_market(folder), "--lotteries", "20", "--sides", "pupil,school")
    count = "return document.querySelectorAll('#draws tbody tr, .gainer[open]').length"
    on_screen = browser.execute_script(count)
    browser.execute_script("dispatchEvent(new Event('beforeprint'))")
    shown, _, of, _ = texts(browser, "#draws [role=status]")[0].split()
    assert int(shown) == int(of) > 10
    assert not browser.find_elements(By.CSS_SELECTOR, "details.gainer:not([open])")
    browser.execute_script("dispatchEvent(new Event('afterprint'))")
    assert browser.execute_script(count) == on_screen

    # The printable width of A4.
    size = {"width": 700, "height": 1000, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    width = browser.execute_script("return document.documentElement.scrollWidth")
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert width <= 700


def test_lotteries(browser, page, folder):
    report = page(*tied_market(folder), "--lotteries", "20")
    first = report["lotteries"]["agents"][0]
    assert texts(browser, "#draws td")[:3] == [first["name"], first["side"], str(first["draws"])]
    assert "seed 0" in texts(browser, "#rules")[0]


def test_names_stay_text(browser, page, folder):
    names = ["</script><img src=x>", "<!--<script>", "{{ 7*7 }}", "&amp;", "'\"", "x" * 300]
    schools = [f"s{at}" for at in range(14)] + names
    rows = [["pupil", 1], *([f"{name}!", name] for name in schools)]
    page(folder.write("<b>.csv", as_csv(rows)))
    assert texts(browser, "h1") == ["Nobody can gain by the misreports examined."]
    assert browser.title.endswith("<b>.csv")
    browser.find_element(By.CSS_SELECTOR, "#seats button").click()
    assert texts(browser, "#seats td:first-child") == schools
    assert not browser.find_elements(By.TAG_NAME, "img")


def test_national_size(browser, page, folder):
    market = Market.random_schools(45_000, 6_000, list_len=13, seed=1)
    for side, own, other in (("proposers", "p", "school "), ("receivers", "school ", "p")):
        ids, starts = market.get_rows(side)
        lists = enumerate(np.split(ids, starts[1:-1]))
        rows = ([f"{own}{at}", *(f"{other}{id}" for id in row.tolist())] for at, row in lists)
        folder.write(f"{side}.csv", as_csv(rows))
    folder.write("seats.csv", as_csv((f"school {at}", n) for at, n in market.get_seats().items()))
    report = page("proposers.csv", "receivers.csv", "--seats", "seats.csv")
    assert report["summary"]["matched"] == (market.match_ids() >= 0).sum()
    assert report["summary"]["receivers_who_gain"] > 0
    assert (folder.path / "page.html").stat().st_size < 4_000_000
    assert browser.execute_script("return document.querySelectorAll('*').length") < 20_000
    assert browser.execute_script("return document.body.scrollHeight") < 6_000

    browser.find_element(By.CSS_SELECTOR, "#seats input").send_keys("SCHOOL 599")
    assert texts(browser, "#seats td")[:2] == ["school 599", str(market.get_seats()[599])]
    assert texts(browser, "#seats [role=status]") == ["10 of 11 rows."]
