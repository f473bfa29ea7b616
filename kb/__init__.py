"""A knowledge base for proto-Elamite. What this module exports is the public Python API."""

from kb.api import KnowledgeBase, open
from kb.errors import KbError
from kb.report import MovedLabel, Report

__all__ = ["KbError", "KnowledgeBase", "MovedLabel", "Report", "open"]
