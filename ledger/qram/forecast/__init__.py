"""From a scenario to the cost of gas, the rates that clear the accounts, and the bill."""
