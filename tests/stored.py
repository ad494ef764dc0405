"""One of everything that a site stores, and all that can be read back from it."""

LISTS = ("depots", "scenarios", "plans", "jobs", "results", "schedules", "history")
DETAILS = {"scenarios": "tables", "plans": "files/summary.json", "jobs": "log", "results": "document"}


def fill(site):
    """`site` must be serving, with a worker."""

    def outcome(path, **body):
        job = site.finished(site.post(path, **body))
        assert job["state"] == "done", job
        return job["plan"]

    scenario = site.add_scenario()
    site.post("depots/1/members", username="admin", role="approver")
    first = outcome(f"scenarios/{scenario}/plan")
    pinned = outcome(f"plans/{first}/links", arriving="2001", departing="2004")
    repaired = outcome(f"plans/{pinned}/sickness", crew="K1", first_day="2027-03-15", last_day="2027-03-17")
    site.post(f"plans/{repaired}/approve")
    outcome(
        "calculations/sweep", scenario=scenario, parameters={"what": "stations.turn_min", "values": "30; 900"}
    )
    april = {"action": "set", "table": "settings", "where": {"key": "month"}, "values": {"value": "2027-04"}}
    outcome(f"scenarios/{site.post(f'scenarios/{scenario}/copy', name='Апрель', changes=[april])['id']}/plan")
    site.post("schedules", scenario=scenario)


def read_everything(site):
    found = {name: site.get(f"{name}?page_size=1000")["results"] for name in LISTS}
    for name, detail in DETAILS.items():
        paths = [f"{name}/{row['id']}/{detail}" for row in found[name]]
        found |= {path: site.get(path) for path in paths}
    return found | {"members": site.get("depots/1/members")}
