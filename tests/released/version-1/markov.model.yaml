format_version: 1
name: deteriorating generator
markov:
  states:
    - {id: good, up: true, reward: 900.0}
    - {id: worn, up: true, reward: 850.0}
    - {id: poor, up: true, reward: 700.0}
    - {id: overhaul, up: false, reward: -2000.0}
    - {id: failed, up: false, reward: -5000.0}
  transitions:
    - {from_state: good, to_state: worn, rate: 0.25}
    - {from_state: worn, to_state: poor, rate: 0.4}
    - {from_state: worn, to_state: good, rate: 0.3}
    - {from_state: poor, to_state: overhaul, rate: 1.0}
    - {from_state: poor, to_state: failed, rate: 0.5}
    - {from_state: overhaul, to_state: good, rate: 26.0}
    - {from_state: failed, to_state: good, rate: 4.0}
  initial: good
