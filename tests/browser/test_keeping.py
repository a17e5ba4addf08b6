"""Work survives reloads, other tabs, other people and a killed server."""

import re
from contextlib import ExitStack

from playwright.sync_api import expect

from tests.browser.dashboard import SEARCH_PATIENCE_MS, Dashboard, eventually, free_port, serving


def open_tab(context, address):
    tab = Dashboard(context.new_page())
    tab.open(address)
    return tab


def test_a_reload_and_a_killed_server_lose_nothing(context, tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as address:
        tab = open_tab(context, address)
        tab.enter("Name", "Monday")
        tab.dispatch()
        tab.pick_customer("C3")
        tab.choose("Pin to", "Truck T1")
        routes = tab.download("Routes (CSV)")
        tab.page.reload()
        assert tab.download("Routes (CSV)") == routes
        expect(tab.page.get_by_role("button", name="Undo")).to_be_enabled()
        tab.go_to("Variants")
        tab.press("Keep as a variant")
        tab.expect_text("best: sidekick")
        tab.go_to("Dispatch")
        expect(tab.page).to_have_url(re.compile(r"/dispatch\?work="))
        url = tab.page.url
        tab.page.close()

    (folder := tmp_path / "data" / "work").joinpath("broken.json").write_text('{"format": "wingvan-work", "vers')
    folder.joinpath("future.json").write_text('{"format": "wingvan-work", "version": 2}')
    with serving(tmp_path, port=port) as address:
        tab = Dashboard(context.new_page())
        tab.page.goto(url)
        assert tab.download("Routes (CSV)") == routes
        tab.segment("dispatch_panel", "Replan")
        tab.expect_text("Pinned: C3 to T1.")
        tab.go_to("Comparison")
        tab.expect_text("less than trucks alone")
        tab.go_to("Variants")
        tab.expect_text("Variant 1")

        tab.open(address)
        tab.go_to("Saved work")
        tab.expect_text("broken.json: is not valid JSON")
        tab.expect_text("future.json: version: 2 is from a newer Wingvan")
        tab.press("Open")
        expect(tab.page.get_by_role("heading", name="Monday: sidekick plan")).to_be_visible()
        tab.open(f"{address}/?work=../../server")
        tab.expect_text("does not name any saved work")
        tab.page.close()


def test_two_tabs_on_one_piece_of_work_never_overwrite_each_other(dashboard, context):
    dashboard.enter("Name", "Shared")
    expect(dashboard.page).to_have_url(re.compile("work="))
    other = open_tab(context, dashboard.page.url)
    dashboard.enter("Traffic factor", 2)
    other.tab("Stops")
    other.expect_text("this tab now shows those changes")
    assert other.saved_scenario()["travel"]["traffic_factor"] == 2

    dashboard.enter("Name", "First's")
    other.enter("Name", "Second's")
    other.expect_text("saved separately")
    eventually(lambda: other.page.url, lambda url: "work=" in url and url != dashboard.page.url)
    other.go_to("Saved work")
    expect(other.page.locator(".st-key-saved_work strong").get_by_text("'s")).to_have_text(["Second's", "First's"])
    other.page.close()


def test_three_people_queue_for_the_cores_and_no_page_freezes(context, address):
    with ExitStack() as stack:
        people = [open_tab(stack.enter_context(context.browser.new_context()), address) for _ in range(3)]
        for person, name, seconds in zip(people, ("North", "South", "East"), (600, 600, 0.5), strict=True):
            person.enter("Name", name)
            person.search_for(seconds)
        first, second, third = people
        for person in people:
            person.page.get_by_role("button", name="Compare", exact=True).click()
            person.expect_text("Comparing…")
        second.expect_text("number 1 in the queue")
        third.expect_text("number 2 in the queue")

        third.go_to("Plan the day")
        third.tab("Stops")
        third.press("Scatter")
        third.expect_text("40 customers")
        third.go_to("Comparison")
        first.press("Stop and keep the best")
        first.wait_for_results()
        third.expect_text("number 1 in the queue")
        expect(second.page.get_by_text("Searching: trucks alone")).to_be_visible(timeout=SEARCH_PATIENCE_MS)
        second.press("Stop and keep the best")
        third.wait_for_results()
        third.expect_text("of 30 parcels flown")
        for person, name in ((first, "North"), (second, "South")):
            person.go_to("Plan the day")
            expect(person.page.get_by_role("heading", name=name)).to_be_visible()
            person.expect_text("30 customers")
