\ A made-up day's food at the least cost. Each variable is a number of portions.
Minimize
  cost: 0.30 oats + 0.45 milk + 0.60 eggs + 0.35 beans + 0.90 spinach
Subject To
  energy:  1800 <= 300 oats + 150 milk + 155 eggs + 230 beans + 25 spinach <= 2400
  protein: 10 oats + 8 milk + 13 eggs + 15 beans + 3 spinach >= 100
  calcium: 40 oats + 300 milk + 50 eggs + 60 beans + 100 spinach >= 1000
  iron:    3 oats + 1.2 eggs + 3.5 beans + 2.7 spinach >= 14
Bounds
  oats <= 3
  beans <= 2
End
