"""Races walshc against its peers on the same inputs and cores, and confirms that the answers agree.

golden/vendors/benchmark runs it. Start at __main__.py, which lists the parts, and race.py, which times them.

A child's peak memory starts from its parent's size, so the first process must stay small. Whatever needs a
peer's library runs in a race.Peer, and imports it there.
"""
