\ Made-up shares of three assets: the least variance that still returns 6%.
Minimize
  variance: [ 0.08 stocks^2 + 0.005 bonds^2 + 0.045 gold^2
            + 0.004 stocks * bonds - 0.012 stocks * gold ] / 2
Subject To
  budget: stocks + bonds + gold = 1
  return: 0.09 stocks + 0.03 bonds + 0.05 gold >= 0.06
Bounds
  gold <= 0.25
End
