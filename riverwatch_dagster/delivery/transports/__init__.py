"""The ways in which a text reaches a service. Each raises an exception if it does not, which `Attempt` explains.

Apprise reads every URL, and `plugins` sends through it. The others send for themselves, because they need the
service's exact answer or a payload that Apprise cannot make.
"""
