"""The baseline for the sliders: one slider, three Plotly charts and a table."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

st.title("Bare page")
value = st.slider("Input", 1, 100, 50, key="slider:input:0")
st.metric("Result", value)
x = np.linspace(0, 1, 100)
for power in (1, 2, 3):
    st.plotly_chart(go.Figure(go.Scatter(x=x, y=value * x**power)), key=f"chart{power}")
st.dataframe(pd.DataFrame({"x": x[:20], "y": value * x[:20]}))
