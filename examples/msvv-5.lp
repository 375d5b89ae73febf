\ The program of Mehta, Saberi, Vazirani and Vazirani for k = 5. Its optimum is (1 - 1/5)^5.
Maximize
 unspent: 0.8 x1 + 0.6 x2 + 0.4 x3 + 0.2 x4
Subject To
 slab1: x1 <= 0.2
 slab2: 1.2 x1 + x2 <= 0.4
 slab3: 1.4 x1 + 1.2 x2 + x3 <= 0.6
 slab4: 1.6 x1 + 1.4 x2 + 1.2 x3 + x4 <= 0.8
End
