"""Races walshc against its peers on the same inputs and cores, and confirms that the answers agree.

golden/vendors/benchmark runs it. Start at __main__.py: each section is a module that returns a report.Section.
"""
