"""From the files that come back to each student's answers."""

from grader.submissions.collecting import collect
from grader.submissions.matching import Match, Matcher
from grader.submissions.models import Answer, Refused, Sender, Submission

__all__ = ["Answer", "Match", "Matcher", "Refused", "Sender", "Submission", "collect"]
