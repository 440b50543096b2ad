"""What the guests in tests/guests/chips print."""

import re

END = "no more questions"


def answers_in(output):
    assert END in output
    return dict(re.findall(r"^\? (.*?): ?(.*)", output, re.M))


def changed(answers, changes):
    for question, (before, _) in changes.items():
        assert before in answers[question], "a difference that is gone"
    return answers | {question: answers[question].replace(*change, 1)
                      for question, change in changes.items()}
