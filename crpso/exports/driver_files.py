"""A zip with a page for each driver, and a GPX file where the data is geographic. None names another's customers."""

import io
import zipfile

from crpso.exports.gpx import gpx
from crpso.exports.report import driver_pages
from crpso.exports.summary import driver_stem
from crpso.solvers import Result


def render(result: Result) -> bytes:
    plan, content = result.plan, io.BytesIO()
    pages = driver_pages(plan)
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        # One schedule for each number: a plan that uses a vehicle twice has both on its page.
        for vehicle, schedule in {schedule.route.vehicle: schedule for schedule in plan.schedules}.items():
            archive.writestr(f"{driver_stem(schedule)}.html", pages[vehicle])
            if plan.problem.geographic:
                archive.writestr(f"{driver_stem(schedule)}.gpx", gpx(plan, vehicle))
    return content.getvalue()
