"""Keeps Streamlit from dropping its reply to an upload or a download."""

from streamlit.runtime import forward_msg_queue

_KEPT = "_LIFECYCLE_MSG_TYPES"
_REPLIES = frozenset({"file_urls_response", "backend_operation_response"})


def keep_replies() -> None:
    """A run that starts discards all unsent messages but a few kinds, and the browser never asks again.

    Streamlit has no setting for those kinds. Where a release renames its list, this does nothing and a test fails.
    """
    if kept := getattr(forward_msg_queue, _KEPT, None):
        setattr(forward_msg_queue, _KEPT, _REPLIES.union(kept))
