"""A click or a refresh can start a new run of the page at any moment. No file or drawing may be lost to it."""

import pytest
import streamlit as st
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.testing.v1 import AppTest

from crpso.dashboard.data import layout, uploads
from crpso.dashboard.files import APP_FOLDER, ASSETS


def opened(page):
    return AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).run().switch_page(f"pages/{page}.py").run()


@pytest.mark.parametrize("reply", ["file_urls_response", "backend_operation_response"])
def test_a_new_run_keeps_the_unsent_reply_to_an_upload_or_a_download(reply):
    opened("plan")
    answer, drawing = ForwardMsg(), ForwardMsg()
    getattr(answer, reply).SetInParent()
    drawing.delta.new_element.empty.SetInParent()
    queue = ForwardMsgQueue()
    queue.enqueue(answer)
    queue.enqueue(drawing)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [answer]


def test_a_refresh_keeps_the_unsent_part_of_a_page_that_is_reported_complete():
    opened("plan")
    chart, finished = ForwardMsg(), ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)
    chart.delta.new_element.empty.SetInParent()
    chart.delta.fragment_id = "board"
    queue = ForwardMsgQueue()
    queue.enqueue(chart)
    queue.enqueue(finished)
    queue.clear(retain_lifecycle_msgs=True, fragment_ids_this_run=["board"])
    assert queue.flush() == [chart, ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)]


@pytest.mark.parametrize(("page", "module"), [("plan", uploads), ("data", layout)])
def test_a_file_whose_reading_is_interrupted_is_read_by_the_next_run(monkeypatch, page, module):
    app = opened(page)
    with monkeypatch.context() as patch:
        patch.setattr(module, "open_file", lambda *_: st.stop())
        app.file_uploader[0].upload("monday.csv", (ASSETS / "template.csv").read_bytes(), "text/csv").run()
    app.run()
    assert not app.exception
    assert any(">monday</h1>" in element.proto.body for element in app.get("html"))
    assert app.file_uploader[0].value is None
