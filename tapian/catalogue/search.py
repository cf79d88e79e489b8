from tapian.search import *  # noqa: F403
