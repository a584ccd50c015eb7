"""What earlier periods owe each nurse: history weights, carried loads and standings.

The rules that share out one period's nights and weekends are in `rules.shares`.
"""
