import html
import json

from hypothesis import example, given
from hypothesis import strategies as st
from jinja2 import Template
from markdown_it import MarkdownIt

from crpso.views.text import html_text, markdown_text, plotly_text, script_json

markup = st.text(alphabet="ab7 <>&%${}[]()*_`\\\"'#:/!-.@高", max_size=30)


@given(markup)
@example("{{7*7}} ${1+1} {% x")
def test_html_text_survives_jinja(text):
    assert html.unescape(Template(html_text(text)).render()) == text


@given(markup)
def test_plotly_text_has_no_tags_or_templates(text):
    assert not set(plotly_text(text)) & set("<>%$")
    assert html.unescape(plotly_text(text)) == text


@given(markup)
@example("![x](/a) *b* `c`")
def test_markdown_text_renders_as_itself(text):
    rendered = MarkdownIt().renderInline(markdown_text(text))
    assert "<" not in rendered
    assert html.unescape(rendered).replace("\u2060", "") == text.strip()


@given(markup)
@example("</script>{{7*7}}")
def test_script_json_survives_jinja_and_cannot_end_its_script(text):
    value = {"name": text, "nested": {"again": [text]}}
    rendered = Template(script_json(value)).render()
    assert "<" not in rendered
    assert json.loads(rendered) == value
