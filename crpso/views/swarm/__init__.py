"""Plain data from which the browser draws a particle's decoding and replays a run.

Customers and yards go by their index, and vehicles by their number.
"""

from crpso.views.swarm.decoding import decoding_scene, yard_rankings
from crpso.views.swarm.problem import problem_scene
from crpso.views.swarm.replay import replay_scene

__all__ = ["decoding_scene", "problem_scene", "replay_scene", "yard_rankings"]
