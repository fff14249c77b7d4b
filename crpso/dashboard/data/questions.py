"""Asks what reading had to assume, with the first values beside the choices."""

import html
from functools import partial

import streamlit as st

from crpso.dashboard.data.choices import Use, read_again, service_choice
from crpso.dashboard.data.draft import adopt, source_of
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.state import Workspace
from crpso.readers.questions import Question, answered
from crpso.readers.report import without_flags

_IN_SIGHT = 3
_ASKING = {
    "column": "What is {}?",
    "unit": "Which unit is {} in?",
    "urgent": "Which end of {} is urgent?",
    "status": "Plan these values of {}?",
}


def open_questions(space: Workspace) -> list[Question]:
    """Those that no edit has settled."""
    source, problem = source_of(space), space.problem
    asked = source.questions if source else ()
    return [question for question in asked if without_flags(question.note) in map(without_flags, problem.notes)]


def questions_panel(space: Workspace) -> None:
    source, use = source_of(space), partial(adopt, space, again=True)
    questions = [question for question in open_questions(space) if question.topic != "order"]
    if not (source and questions):
        return
    height = "content" if len(questions) <= _IN_SIGHT else 190
    with st.container(key="data-questions", border=True, gap="xsmall", height=height):  # type: ignore[arg-type]
        for number, question in enumerate(questions):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                if question.topic == "service":
                    _asking("How long does a stop take?", without_flags(question.note))
                    service_choice(source, use, f"asked-{number}", label_visibility="collapsed", width=250)
                else:
                    _question(source, use, question, f"data-question-{number}-{source.serial}")


def order_question(space: Workspace) -> None:
    """Beside the map, where a wrong guess can be seen."""
    source = source_of(space)
    for question in (question for question in open_questions(space) if question.topic == "order"):
        with st.container(key="data-order", border=True, gap="xsmall"):
            _asking("Are the stops where they should be?", without_flags(question.note))
            with st.container(horizontal=True, gap="xsmall"):
                labels = ("Yes", "No, swap them")
                pressed = [choice for choice, label in zip(question.choices, labels, strict=False) if st.button(label)]
        if source and pressed:
            read_again(partial(adopt, space, again=True), source.with_options(answered(source.options, pressed[0])))
        return


def _question(source: SourceFile, use: Use, question: Question, key: str) -> None:
    subject = "the fleet's " * question.of_fleet + f"“{question.column[:60]}”"
    asking = _ASKING.get(question.topic, "What is {}?").format(subject)
    values = " · ".join(" ".join(value[:40].split()) for value in question.values)
    _asking(asking, values or without_flags(question.note), without_flags(question.note))
    labels = [choice.label for choice in question.choices]
    chosen = st.selectbox(
        "Your answer",
        range(len(labels)),
        None,
        labels.__getitem__,
        key=key,
        placeholder=f"Assumed: {labels[0]}",
        label_visibility="collapsed",
        width=250,
    )
    if chosen is not None:
        read_again(use, source.with_options(answered(source.options, question.choices[chosen])))


def _asking(question: str, details: str, tip: str = "") -> None:
    question, details, tip = map(html.escape, (question, details, tip))
    st.html(f'<div class="question" title="{tip}"><b>{question}</b><span>{details}</span></div>')
