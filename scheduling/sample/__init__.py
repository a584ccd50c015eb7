"""The sample hospital. Every person, wish and roster in it is made up."""
