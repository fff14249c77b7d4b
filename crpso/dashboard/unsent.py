"""Keeps Streamlit from dropping unsent messages that the browser needs, as it does whenever a run starts."""

from functools import cache
from inspect import signature

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime import forward_msg_queue

_RULE = "_is_retained_on_clear"
_REPLIES = frozenset({"file_urls_response", "backend_operation_response"})


@cache
def keep_unsent() -> None:
    """Widen Streamlit's private rule, which has no setting. If a release changes it, do nothing: tests then fail."""
    rule = getattr(forward_msg_queue, _RULE, None)
    if rule is None:
        return

    def is_kept(msg: ForwardMsg, fragment_ids_this_run: list[str] | None) -> bool:
        # The browser removes what a finished run did not send, so a chart or a map would be remounted.
        if fragment_ids_this_run is not None:
            return True
        # The browser never asks again for the reply to an upload or a download.
        return msg.WhichOneof("type") in _REPLIES or bool(rule(msg, fragment_ids_this_run))

    if list(signature(rule).parameters) == list(signature(is_kept).parameters):
        setattr(forward_msg_queue, _RULE, is_kept)
