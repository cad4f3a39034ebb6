"""What a digest's readers may be told. Those who may be told the same share one message."""

from dataclasses import dataclass

from riverwatch_dagster.config.model import Config


@dataclass(frozen=True)
class Audience:
    # The public is given no names, and no advice on configuration.
    is_public: bool
    # The names of the private rules that are theirs.
    own_rules: frozenset[str]

    @classmethod
    def of(cls, config: Config, subscriber: str) -> "Audience":
        own_rules = frozenset(rule.name for rule in config.alarms if subscriber in rule.to)
        return cls(config.by_name[subscriber].is_public, own_rules)
