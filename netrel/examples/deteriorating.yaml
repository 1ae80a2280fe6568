# A generator that wears in stages, is overhauled when that is noticed, and is repaired when it fails.
name: deteriorating generator
markov:
  states:                                          # rewards in thousands a year
    - {id: good, up: true, reward: 900}
    - {id: worn, up: true, reward: 850}
    - {id: poor, up: true, reward: 700}
    - {id: overhaul, up: false, reward: -2000}
    - {id: failed, up: false, reward: -5000}
  transitions:                                     # rates a year
    - {from_state: good, to_state: worn, rate: 0.25}
    - {from_state: worn, to_state: poor, rate: 0.4}
    - {from_state: worn, to_state: good, rate: 0.3}
    - {from_state: poor, to_state: overhaul, rate: 1}
    - {from_state: poor, to_state: failed, rate: 0.5}
    - {from_state: overhaul, to_state: good, rate: 26}
    - {from_state: failed, to_state: good, rate: 4}
  initial: good
